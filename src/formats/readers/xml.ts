import { unreadable, type SourceFile } from '../source.js';
import { decodeUnlessUnicode, type DecodedText } from '../text.js';

/**
 * Decodes XML by its declaration, or by `encoding` where it is not Unicode and declares no code page.
 * Refuses entities, which could name files or blow up in size.
 */
export function decodeXml({ name, bytes }: SourceFile, encoding?: string): DecodedText {
  const declared = /^\s*<\?xml[^>]*encoding=["'](?![uU][tT][fF])([\w-]+)/.exec(
    Buffer.from(bytes.subarray(0, 200)).toString('latin1'),
  )?.[1];
  const { text, guessed } = decodeUnlessUnicode(bytes, declared ?? encoding);
  if (text.includes('<!ENTITY'))
    throw unreadable(name, 'declares XML entities, which are not read. Remove its DOCTYPE.');
  return { text: text.trimStart(), guessed };
}
