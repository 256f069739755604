import { mkdir, writeFile } from 'node:fs/promises';
import { currentToken } from '../../session';

export async function POST(request: Request) {
  if (request.headers.get('authorization') !== `Bearer ${await currentToken()}`) {
    return Response.json({ message: 'Please sign in.' }, { status: 401 });
  }
  const file = (await request.formData()).get('file') as File;
  const id = crypto.randomUUID();
  await mkdir('uploads', { recursive: true });
  await writeFile(`uploads/${id}`, new Uint8Array(await file.arrayBuffer()));
  return Response.json({ id }, { status: 201 });
}
