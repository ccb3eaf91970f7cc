type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Has `spy` hear every call of a method, before it runs. */
export function spyOn(owner: object, name: string, spy: Method): void {
  const methods = owner as Record<string, Method>;
  methods[name] = new Proxy(methods[name], {
    apply(original, self, args) {
      spy.apply(self, args);
      return Reflect.apply(original, self, args);
    },
  });
}
