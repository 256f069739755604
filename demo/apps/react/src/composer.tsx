import { formatPercent, formatSpeed } from 'upload-progress/core';
import { useUploads } from 'upload-progress/react';

export function Composer({ send }: { send(text: string, files: readonly string[]): void }) {
  const options = { endpoint: '/upload', valueFrom: 'id', multiple: true };
  const { uploads, value, dragging, queue, dropRef } = useUploads(options);
  function submit(form: FormData) {
    send(String(form.get('text')), value);
    queue.clear();
  }
  return (
    <form ref={dropRef} action={submit} style={{ outline: dragging ? 'dashed' : 'none' }}>
      {uploads.map(({ id, name, progress, error, upload }) => (
        <p key={id}>
          {name} {error?.message ?? formatPercent(progress.percent)} {!!progress.speed && formatSpeed(progress.speed)}
          <input type="button" value="Remove" onClick={() => upload.remove()} />
        </p>
      ))}
      <textarea name="text" aria-label="Message" />
      <input type="button" value="Attach" onClick={() => queue.showPicker()} />
      <button disabled={value.length < uploads.length}>Send</button>
    </form>
  );
}
