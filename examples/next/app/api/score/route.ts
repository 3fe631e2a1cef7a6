import { createScorer, type Scorer, WebgopError } from "webgop";

let loading: Promise<Scorer> | undefined;

export async function POST(request: Request): Promise<Response> {
  const form = await request.formData();
  const audio = form.get("audio");
  // A string would be opened as a path on the server.
  if (!(audio instanceof Blob)) return Response.json({ message: "Upload a recording." }, { status: 400 });
  try {
    loading ??= createScorer();
    return Response.json(await (await loading).score(audio, String(form.get("text")), { signal: request.signal }));
  } catch (error) {
    if (!(error instanceof WebgopError)) throw error;
    return Response.json({ code: error.code, message: error.message }, { status: 422 });
  }
}
