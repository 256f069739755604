'use server';

export async function savePost(_: string, form: FormData): Promise<string> {
  if (!form.get('title')) return 'Title is missing';
  return `Saved with ${form.getAll('photos').join(', ')}`;
}
