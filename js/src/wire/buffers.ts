// ca_widgets/widgets/buffers.py gathers all the arrays of a trait in one buffer, and says why.

interface Gathered {
  $buffer: DataView;
  $none?: true;
}

function scattered({ $buffer, $none, ...message }: Gathered): unknown {
  const viewOf = ([start, length]: number[]) =>
    new DataView($buffer.buffer, $buffer.byteOffset + start, length);
  const withBytes = (value: unknown): unknown => {
    if (typeof value !== "object" || !value) return value;
    if (Array.isArray(value)) return value.map(withBytes);
    const { $bytes, $json } = value as Record<string, unknown>;
    if (Array.isArray($bytes)) return viewOf($bytes);
    if (Array.isArray($json)) return JSON.parse(new TextDecoder().decode(viewOf($json)));
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withBytes(each)]));
  };
  return $none ? null : withBytes(message);
}

/** Reads the kernel's traits. One that has not changed gives the same object again. */
export function traitReader<Traits>(model: {
  get(name: keyof Traits): unknown;
}): <Name extends keyof Traits>(name: Name) => Traits[Name] {
  const known = new WeakMap<Gathered, unknown>();
  return <Name extends keyof Traits>(name: Name) => {
    const sent = model.get(name) as Gathered;
    if (!known.has(sent)) known.set(sent, scattered(sent));
    return known.get(sent) as Traits[Name];
  };
}
