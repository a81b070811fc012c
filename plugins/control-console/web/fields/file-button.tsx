import type { VNode } from 'preact';

interface Props {
  readonly label: string;
  readonly accept?: string;
  readonly multiple?: boolean;
  readonly primary?: boolean;
  readonly onFiles: (files: File[]) => void;
}

/** A real file input that looks like a button. */
export function FileButton({ label, primary, onFiles, ...rest }: Props): VNode {
  return (
    <label class={primary ? 'file-button primary' : 'file-button'}>
      {label}
      <input
        {...rest}
        type="file"
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // So that the same file can be chosen again.
          currentTarget.value = '';
          if (files.length > 0) onFiles(files);
        }}
      />
    </label>
  );
}
