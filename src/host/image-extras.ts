// Opening a disk cannot wait for a module. So what only the rarer images need is loaded beforehand, if there is an image.

/** Without it, only the C64's own images open. */
export let imageExtras: typeof import('./image-extras/all.ts') | undefined;

export async function loadImageExtras(): Promise<void> {
  imageExtras ??= await import('./image-extras/all.ts');
}
