import { currentToken } from '../session';
import { PostForm } from './post-form';

export default async function Page() {
  return <PostForm token={await currentToken()} />;
}
