export const LEVELS = ["Starter", "Everyday", "Challenge", "Minimal pairs"] as const;
export type Level = (typeof LEVELS)[number];

export interface Sentence {
  level: Level;
  text: string;
  /** The ARPAbet phones that it drills. */
  focus: string[];
}

const BY_LEVEL: Record<Level, [focus: string, text: string][]> = {
  Starter: [
    ["TH", "Thank you for the birthday cake."],
    ["DH", "This is my mother and that is my brother."],
    ["IY", "Please eat your green beans."],
    ["IH", "My little sister is six."],
    ["AE", "The black cat has a hat."],
    ["L", "I like to look at the lake."],
    ["R", "The red rabbit ran away."],
    ["W", "We walk to work in winter."],
    ["V", "I have five very good friends."],
    ["S Z", "The zoo closes at six on Sundays."],
    ["OW", "Go home and open the window."],
    ["P B", "Put the big box by the piano."],
    ["AY M", "My time is mine tonight."],
  ],
  Everyday: [
    ["UH K", "Could I look at a good cookbook?"],
    ["CH", "Which cheese did you choose for lunch?"],
    ["JH", "Just a large orange juice, please."],
    ["SH", "She should finish washing the dishes."],
    ["ER", "The first train to work leaves early on Thursday."],
    ["NG", "I am thinking of bringing something to drink."],
    ["EY", "They may take a later plane today."],
    ["AW N", "How do I get downtown from your house?"],
    ["AA T", "The doctor stopped at the top of the block."],
    ["AO F", "Your daughter called at a quarter to four."],
    ["HH EH", "He said his head felt heavy and hot."],
    ["UW Y", "Do you usually use the new computer?"],
    ["OY D", "The boys enjoyed the noisy old toys."],
    ["AH G", "Come and get a mug of something good."],
  ],
  Challenge: [
    ["TH DH", "Although the weather was threatening, they thought the path was worth the risk."],
    ["R L", "The rural library rarely closes early, even in February."],
    ["ZH", "It was a pleasure to measure such an unusual treasure."],
    ["V W", "Every Wednesday we drive west to visit the village vineyard."],
    ["S T", "She asked the strangers for the sixth street past the statues."],
    ["ER L", "The girl heard that the world's worst squirrel had returned."],
    ["F AH", "A photographer's photographs are not always photogenic."],
    ["CH JH", "The judge changed the schedule, which enraged each manager."],
    ["D T", "He watched, waited, laughed and finally decided."],
    ["IY IH", "These particular figures seem increasingly difficult to believe."],
  ],
  "Minimal pairs": [
    ["IH IY", "The sheep is on the ship."],
    ["IH IY", "Do not slip when you sleep."],
    ["EH AE", "That is a bad bed."],
    ["AE AH", "Put the cap on the cup."],
    ["UH UW", "Pull me out of the pool."],
    ["EH EY", "There is pepper on the paper."],
    ["ER AO", "We walk after work."],
    ["L R", "Turn right at the light."],
    ["TH S", "I think the boat will sink."],
    ["TH T", "Three birds sat in a tree."],
    ["DH D", "They sang all day."],
    ["V W", "He wore a vest out west."],
    ["B V", "That is a very sweet berry."],
    ["SH CH", "Wash your hands, but not your watch."],
    ["S Z", "What is the price of the prize?"],
    ["N NG", "The thin thing can sing."],
    ["F P", "Make a copy and have some coffee."],
  ],
};

export const SENTENCES: Sentence[] = LEVELS.flatMap((level) =>
  BY_LEVEL[level].map(([focus, text]) => ({ level, text, focus: focus.split(" ") })),
);

export function findSentence(text: string): Sentence | undefined {
  return SENTENCES.find((sentence) => sentence.text === text.trim());
}

/** The one after `text`, or the first if that is the user's own. */
export function nextSentence(text: string): Sentence {
  return SENTENCES[(SENTENCES.findIndex((sentence) => sentence.text === text.trim()) + 1) % SENTENCES.length];
}
