import { reversed, type Move } from './moves.js';

/** As shares of a station's cost: what a move is taken to have improved by at once, and at each further draw. */
const RADIO_MARGIN = 0.15;
const RADIO_FADING = 0.012;
const TRANSPORT_MARGIN = 0.02;
const TRANSPORT_FADING = 0.01;

/** What a move adds to two of the cost terms. -Infinity where nothing is known. */
export interface MoveEffect {
  transport: number;
  radio: number;
}

export const UNKNOWN_EFFECT: MoveEffect = { transport: -Infinity, radio: -Infinity };

/**
 * What each move came to when it was last tried. A run draws each move many times, and most stay bad, so this spares
 * most evaluations. A memory fades with each draw, so every move is tried again in time.
 */
export class MoveMemory {
  private readonly effects = new Map<number, MoveEffect>();

  /** `scale` is what a station costs. */
  constructor(
    private readonly stationCount: number,
    private readonly scale: number,
  ) {}

  /** The least that the move is expected to add now. */
  recall(move: Move): MoveEffect {
    const known = this.effects.get(this.keyOf(move));
    if (!known) return UNKNOWN_EFFECT;
    known.radio -= RADIO_FADING * this.scale;
    known.transport -= TRANSPORT_FADING * this.scale;
    return known;
  }

  /** A move that is made also tells what taking it back would do. */
  note(move: Move, { transport, radio }: { transport: number; radio?: number }, isMade = false): void {
    const key = this.keyOf(move);
    this.effects.set(key, {
      transport: transport - TRANSPORT_MARGIN * this.scale,
      radio:
        radio !== undefined && Number.isFinite(radio)
          ? radio - RADIO_MARGIN * this.scale
          : (this.effects.get(key) ?? UNKNOWN_EFFECT).radio,
    });
    if (isMade) this.note(reversed(move), { transport: -transport, radio: -(radio ?? NaN) });
  }

  private keyOf({ closed, opened }: Move): number {
    return (closed + 1) * (this.stationCount + 1) + opened + 1;
  }
}
