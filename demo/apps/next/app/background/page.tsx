import { UploadProgress } from 'upload-progress/react';
import { currentToken } from '../session';

export default async function Page() {
  const headers = { authorization: `Bearer ${await currentToken()}` };
  return <UploadProgress queue="media" background endpoint="/api/upload" headers={headers} multiple />;
}
