/** GraphQL lets a client send null for "not given". The planning core takes only undefined. */
export function given<Input extends object>(
  input: Input,
): { [Key in keyof Input]: Exclude<Input[Key], null> } {
  const entries = Object.entries(input).filter(([, value]) => value !== null && value !== undefined);
  return Object.fromEntries(entries) as { [Key in keyof Input]: Exclude<Input[Key], null> };
}

/** The same at every depth, and as plain JSON. */
export function deeplyGiven<Input>(input: Input): Input {
  return JSON.parse(JSON.stringify(input, (_, value: unknown) => value ?? undefined)) as Input;
}
