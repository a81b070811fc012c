import { formatBytes, UPLOAD_LIMITS, type Uploaded, type UploadKind } from '../protocol.js';

/** Copies a file into the show, or rejects with the reason. `onProgress` gets a share from 0 to 1. */
export function upload(
  kind: UploadKind,
  file: File,
  onProgress?: (share: number) => void,
): Promise<Uploaded> {
  return new Promise((resolve, reject) => {
    if (file.size > UPLOAD_LIMITS[kind]) {
      const limit = formatBytes(UPLOAD_LIMITS[kind]);
      throw new Error(
        `${file.name} is larger than ${limit}. Copy it into the show's folder yourself.`,
      );
    }
    // Unlike fetch, this tells how far it has got.
    const sending = new XMLHttpRequest();
    sending.open('POST', `upload?${new URLSearchParams({ kind, name: file.name })}`);
    sending.responseType = 'json';
    sending.upload.onprogress = ({ loaded, total }) => onProgress?.(loaded / (total || 1));
    sending.onloadend = () => {
      const answer = sending.response as (Uploaded & { refusal?: string }) | null;
      if (sending.status === 200 && answer) resolve(answer);
      else reject(new Error(answer?.refusal ?? `${file.name} did not reach the host. Try again.`));
    };
    sending.send(file);
  });
}

export const pictureUrl = (file: string): string => `picture?${new URLSearchParams({ file })}`;
