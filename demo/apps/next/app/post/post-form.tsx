'use client';

import { useActionState, useState } from 'react';
import { UploadProgress } from 'upload-progress/react';
import { savePost } from './actions';

export function PostForm({ token }: { token: string }) {
  const [photos, setPhotos] = useState<string[]>([]);
  const [message, action] = useActionState(async (last: string, form: FormData) => {
    const result = await savePost(last, form);
    if (result.startsWith('Saved')) setPhotos([]);
    return result;
  }, '');
  return (
    <form action={action}>
      <label>
        Title <input name="title" />
      </label>
      <UploadProgress
        name="photos"
        endpoint="/api/upload"
        headers={{ authorization: `Bearer ${token}` }}
        valueFrom="id"
        multiple
        value={photos}
        onChange={setPhotos}
      />
      <button>Save</button>
      <output>{message}</output>
    </form>
  );
}
