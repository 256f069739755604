interface PermittedHandle extends FileSystemFileHandle {
  queryPermission?(): Promise<PermissionState>;
  requestPermission?(): Promise<PermissionState>;
}

/** `later` when permission is still to be given, and `never` when the file is gone or was refused. */
type Outcome = File | 'later' | 'never';

let turn: Promise<unknown> = Promise.resolve();

async function open(handle: PermittedHandle, ask: boolean): Promise<Outcome> {
  try {
    let permission = (await handle.queryPermission?.()) ?? 'granted';
    if (permission === 'prompt' && ask) permission = await handle.requestPermission!();
    return permission === 'prompt' ? 'later' : await handle.getFile();
  } catch (error) {
    // Without a fresh click the browser does not ask, which says nothing about the handle.
    return (error as Error).name === 'SecurityError' ? 'later' : 'never';
  }
}

/** Opens stored handles one at a time: the browser may restore all the permissions with the first question. */
export function openHandle(handle: FileSystemHandle, ask: boolean): Promise<Outcome> {
  const outcome = turn.then(() => open(handle as PermittedHandle, ask));
  turn = outcome;
  return outcome;
}
