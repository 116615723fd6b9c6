export async function runHook(_args: string[]): Promise<number> {
  return 0;
}
