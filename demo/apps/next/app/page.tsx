import { UploadProgress } from 'upload-progress/react';
import { currentToken } from './session';

export default async function Page() {
  return (
    <UploadProgress endpoint="/api/upload" headers={{ authorization: `Bearer ${await currentToken()}` }}>
      <input type="file" multiple />
    </UploadProgress>
  );
}
