import type { ReactNode } from 'react';
import { ApiError, authorization } from '../../common/api';
import { useAction } from '../hooks';
import { Problems } from './parts';

/** The name that the server gives, which is the scenario's. */
function fileNameIn(disposition: string): string {
  const encoded = /filename\*=UTF-8''([^;]+)/.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="?([^";]+)/.exec(disposition)?.[1] ?? 'plan');
}

/** A plain link could not carry the token. */
async function download(url: string): Promise<void> {
  const response = await fetch(url, { headers: authorization() });
  if (!response.ok)
    throw new ApiError([
      { code: 'EXPORT', message: ((await response.json()) as { description: string }).description },
    ]);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), {
    href,
    download: fileNameIn(response.headers.get('content-disposition') ?? ''),
  }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}

export function DownloadButton({
  url,
  label,
  isPrimary,
}: {
  url: string;
  label: string;
  isPrimary?: boolean;
}): ReactNode {
  const { run, isBusy, problems } = useAction();
  return (
    <>
      <button
        type="button"
        className={isPrimary ? 'primary' : undefined}
        disabled={isBusy}
        onClick={() => run(() => download(url))}
      >
        {label}
      </button>
      <Problems problems={problems} />
    </>
  );
}
