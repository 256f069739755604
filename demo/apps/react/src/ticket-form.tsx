import { Controller, useForm } from 'react-hook-form';
import { UploadProgress } from 'upload-progress/react';

const stored = [{ name: 'error.log', size: 48_200, value: '17' }];

export function TicketForm({ save }: { save(ticket: { files: string[] }): void }) {
  const { control, handleSubmit, reset, formState } = useForm({ defaultValues: { files: ['17'] } });
  return (
    <form onSubmit={handleSubmit(save)}>
      <label htmlFor="files">Attachments</label>
      <Controller
        name="files"
        control={control}
        rules={{ required: 'Please add a file.' }}
        render={({ field }) => (
          <UploadProgress {...field} endpoint="/upload" valueFrom="id" existing={stored}>
            <input id="files" type="file" multiple />
          </UploadProgress>
        )}
      />
      <p role="alert">{formState.errors.files?.message}</p>
      <input type="button" value="Reset" onClick={() => reset()} />
      <button>Save</button>
    </form>
  );
}
