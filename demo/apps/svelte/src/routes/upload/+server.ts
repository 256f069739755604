import { json, type RequestHandler } from '@sveltejs/kit';
import { mkdir, writeFile } from 'node:fs/promises';

export const POST: RequestHandler = async ({ request }) => {
  const file = (await request.formData()).get('file') as File;
  const id = crypto.randomUUID();
  await mkdir('uploads', { recursive: true });
  await writeFile(`uploads/${id}`, new Uint8Array(await file.arrayBuffer()));
  return json({ id }, { status: 201 });
};
