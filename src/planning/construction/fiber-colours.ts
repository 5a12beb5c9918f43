// TIA-598: twelve colours, which name the fibers in a tube and the tubes in a cable.
const COLOURS = [
  'blue',
  'orange',
  'green',
  'brown',
  'slate',
  'white',
  'red',
  'black',
  'yellow',
  'violet',
  'rose',
  'aqua',
];

/** Positions 13 to 24 repeat the colours with a black tracer; black itself gets a yellow one. */
function colourAt(index: number): string {
  const colour = COLOURS[index % COLOURS.length];
  return index < COLOURS.length ? colour : `${colour}/${colour === 'black' ? 'yellow' : 'black'}`;
}

/** Fibers count from 1, in tubes of twelve. */
export function fiberColours(fiber: number): { tube: string; colour: string } {
  return {
    tube: colourAt(Math.floor((fiber - 1) / COLOURS.length)),
    colour: colourAt((fiber - 1) % COLOURS.length),
  };
}
