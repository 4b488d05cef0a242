// While any resolve hook is registered, Node turns the path of each `require` into a URL and back, which costs
// more than all of vis. So vis's hook rests while Node resolves a `require` that needs no verdict.
import Module, { type ModuleHooks, type ResolveHookSync } from 'node:module';

export class RestingHook {
  readonly #register = Module.registerHooks;
  readonly #hooks: { resolve: ResolveHookSync };
  #registered: ModuleHooks | undefined;
  #mayRest = true;

  constructor(resolve: ResolveHookSync) {
    this.#hooks = { resolve };
  }

  install(): void {
    this.wake();
    // oxlint-disable-next-line no-this-alias -- the wrappers need their own `this`
    const hook = this;
    // Waking puts the hook last in line, so once another stands behind it, it keeps its place.
    Module.registerHooks = function registerHooks(hooks) {
      hook.wake();
      hook.#mayRest &&= !hooks?.resolve;
      return hook.#register.call(this, hooks);
    };
    // Whoever resolved the module, it does not run unwatched.
    const prototype = Module.prototype as unknown as { load: (...args: unknown[]) => unknown };
    const { load } = prototype;
    prototype.load = function (...args) {
      hook.wake();
      return load.apply(this, args);
    };
  }

  rest(): void {
    if (!this.#mayRest) return;
    this.#registered?.deregister();
    this.#registered = undefined;
  }

  wake(): void {
    this.#registered ??= this.#register(this.#hooks);
  }
}
