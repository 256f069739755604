/** Stands for the application's own sign-in. */
export async function currentToken(): Promise<string> {
  return 'demo-token';
}
