import { messageOf } from "@webgop/core/errors";
import { useEffect, useState } from "preact/hooks";
import { type History, loadHistory, watchHistory } from "../../history/store.ts";

/** The history as it is now, whichever tab changed it last. */
export function useHistory(): { history?: History; problem?: string } {
  const [state, setState] = useState<{ history?: History; problem?: string }>({});
  useEffect(() => {
    let latest = 0;
    async function load(): Promise<void> {
      const mine = ++latest;
      const loaded = await loadHistory().then(
        (history) => ({ history }),
        (error) => ({ problem: messageOf(error) }),
      );
      if (mine === latest) setState(loaded);
    }
    void load();
    return watchHistory(load);
  }, []);
  return state;
}
