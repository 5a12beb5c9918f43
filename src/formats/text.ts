import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../planning/input-error.js';

/** Says which UTF-16 a file is, by its byte-order mark or by the zero bytes of its first character. */
function utf16Kind([first, second]: Uint8Array): string | null {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second > 0) ? 'utf-16be' : null;
}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Null if the bytes are neither. */
export function unicodeText(bytes: Uint8Array): string | null {
  try {
    return new TextDecoder(utf16Kind(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

export interface DecodedText {
  text: string;
  /** The code page used, when nothing in the file says which. */
  guessed?: string;
}

/** Text that may be in a legacy code page. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  if (encoding && !iconv.encodingExists(encoding)) {
    throw new InputError({
      code: 'INVALID_VALUE',
      field: 'encoding',
      message: `The encoding "${String(encoding)}" is not known.`,
    });
  }
  const text = encoding ? iconv.decode(Buffer.from(bytes), encoding) : unicodeText(bytes);
  if (text !== null) return { text };
  // A legacy code page almost never forms valid UTF-8 by chance, so a file that mostly does has only a stray byte.
  const lenient = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => lenient.slice(0, 1 << 20).match(pattern)?.length ?? 0;
  if (count(/[\x80-\ufffc]/g) >= 2 * Math.max(1, count(/\ufffd/g)))
    return { text: lenient, guessed: 'UTF-8 with some damage' };
  // Detection is unsure among the Latin code pages, where Windows' western one is by far the commonest.
  const [likeliest] = analyse(bytes.subarray(0, 1 << 16));
  const isOtherScript =
    likeliest &&
    likeliest.confidence >= 30 &&
    !/^(ISO-8859-[129]|windows-125[024]|UTF|ASCII)/.test(likeliest.name);
  const guessed = isOtherScript && iconv.encodingExists(likeliest.name) ? likeliest.name : 'windows-1252';
  return { text: iconv.decode(Buffer.from(bytes), guessed), guessed };
}

/** One import may mix files in Unicode with files in `encoding`. */
export function decodeUnlessUnicode(bytes: Uint8Array, encoding?: string): DecodedText {
  const text = unicodeText(bytes);
  return text === null ? decodeText(bytes, encoding) : { text };
}

export function guessNote(guessed: string | undefined): string[] {
  return guessed
    ? [`It is not valid Unicode, and was read as ${guessed}. If names look wrong, give --encoding.`]
    : [];
}

function placeOfError(text: string, message: string): string {
  const position = /position (\d+)/.exec(message)?.[1];
  return position ? ` (line ${text.slice(0, Number(position)).split('\n').length})` : '';
}

/** A wrong guess of the code page can break the syntax, so the error names `guessed`. */
export function parseJson(bytes: Uint8Array, fileName: string, guessed?: string): unknown {
  const fail = (reason: string): InputError =>
    new InputError({ code: 'UNREADABLE_FILE', message: `${fileName} ${reason}` });
  const text = unicodeText(bytes);
  if (text === null) throw fail('is not Unicode text. Save it as UTF-8.');
  if (text.trim() === '') throw fail('is empty.');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const cause = `is not valid JSON${placeOfError(text, message)}: ${message.replace(/\s+/g, ' ')}`;
    throw fail([cause, ...guessNote(guessed)].join('. '));
  }
}
