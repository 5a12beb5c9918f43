import { unreadable, type SourceFile } from '../source.js';
import { decodeText, unicodeText } from '../text.js';

/** Decodes XML by its declaration, and refuses entities, which could name files or blow up in size. */
export function xmlText({ name, bytes }: SourceFile): string {
  const declared = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    Buffer.from(bytes.subarray(0, 200)).toString('latin1'),
  )?.[1];
  const text =
    unicodeText(bytes) ?? decodeText(bytes, /^utf/i.test(declared ?? '') ? undefined : declared).text;
  if (text.includes('<!ENTITY'))
    throw unreadable(name, 'declares XML entities, which are not read. Remove its DOCTYPE.');
  return text.trimStart();
}
