import { formatPercent, formatSpeed } from 'upload-progress/core';
import { useUploads } from 'upload-progress/react';

export function Composer({ send }: { send(text: string, files: readonly string[]): void }) {
  const options = { endpoint: '/upload', valueFrom: 'id', multiple: true };
  const { uploads, value, queue, dropRef } = useUploads(options);
  function submit(form: FormData) {
    send(String(form.get('text')), value);
    queue.clear();
  }
  return (
    <form ref={dropRef} action={submit} className="composer">
      {uploads.map(({ id, name, state, progress, error, upload }) => (
        <p key={id} className={`chip ${state}`}>
          <b>{name}</b> {error?.message ?? formatPercent(progress.percent)}
          {!!progress.speed && ` · ${formatSpeed(progress.speed)}`}
          <input type="button" value="×" aria-label={`Remove ${name}`} onClick={() => upload.remove()} />
        </p>
      ))}
      <textarea name="text" aria-label="Message" placeholder="Write a message, or drop or paste files" />
      <input type="button" value="Attach" onClick={() => queue.showPicker()} />
      <button disabled={value.length < uploads.length}>Send</button>
    </form>
  );
}
