let isOn = false;

/** For a process that builds again and again. Any other would only pay for keeping what it never needs twice. */
export function startReusing(): void {
  isOn = true;
}

export const isReusing = (): boolean => isOn;

export type Reuse = <T>(owner: object | undefined, inputs: unknown[], make: () => T) => T;

/**
 * A place for results, each kept as long as its `owner` lives and made again when one of its `inputs` is another value.
 * The owner and the inputs must be all that the result depends on, and nobody may change the result.
 */
export function remembering(): Reuse {
  const kept = new WeakMap<object, { inputs: unknown[]; result: unknown }>();
  return <T>(owner: object | undefined, inputs: unknown[], make: () => T): T => {
    if (!owner) return make();
    const last = kept.get(owner);
    if (last?.inputs.length === inputs.length && last.inputs.every((input, at) => input === inputs[at])) {
      return last.result as T;
    }
    const result = make();
    kept.set(owner, { inputs, result });
    return result;
  };
}

/** The same, but only in a process that has started reusing. */
export function reusable(): Reuse {
  const remember = remembering();
  return (owner, inputs, make) => (isOn ? remember(owner, inputs, make) : make());
}
