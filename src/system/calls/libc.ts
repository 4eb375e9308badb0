import Module from "node:module";

/** What we use of koffi. It is optional, so its own types may be missing. */
interface Koffi {
  version: string;
  load(path: null): { func(name: string, result: string, parameters: string[]): (...args: unknown[]) => number };
  errno(): number;
  address(bytes: Buffer): bigint;
}

const INT = "int";
const POINTER = "void *";

/** Each but `lseek` gives an int. `fcntl`, `ioctl` and `syscall` are variadic, but our two processors pass such arguments as they do others. */
const PARAMETERS = {
  fcntl: [INT, INT, "long"],
  ioctl: [INT, "ulong", POINTER],
  lseek: [INT, "long", INT],
  pipe2: [POINTER, INT],
  poll: [POINTER, "ulong", INT],
  posix_spawn_file_actions_adddup2: [POINTER, INT, INT],
  posix_spawn_file_actions_addopen: [POINTER, INT, "str", INT, INT],
  posix_spawn_file_actions_destroy: [POINTER],
  posix_spawn_file_actions_init: [POINTER],
  posix_spawnattr_init: [POINTER],
  posix_spawnattr_setflags: [POINTER, "short"],
  posix_spawnattr_setsigdefault: [POINTER, POINTER],
  posix_spawnattr_setsigmask: [POINTER, POINTER],
  posix_spawnp: [POINTER, "str", POINTER, POINTER, POINTER, POINTER],
  sigaction: [INT, POINTER, POINTER],
  syscall: ["long", INT, "str", INT, "str", INT],
  waitid: [INT, INT, POINTER, INT],
  waitpid: [INT, POINTER, INT],
};

export type Libc = Record<keyof typeof PARAMETERS, (...args: (number | string | ArrayBufferView | null)[]) => number> &
  Pick<Koffi, "errno" | "address">;

/** The C library that Node itself runs on. Nothing, if koffi is missing or does not load. */
export function loadLibc(): Libc | undefined {
  try {
    const koffi = requireKoffi();
    // Where ours was left out, we may find another package's.
    if (!koffi.version.startsWith("3.")) return undefined;
    const library = koffi.load(null);
    const functions = Object.entries(PARAMETERS).map(([name, parameters]) => [
      name,
      library.func(name, name === "lseek" ? "long" : INT, parameters),
    ]);
    return { ...Object.fromEntries(functions), errno: koffi.errno, address: koffi.address };
  } catch {
    return undefined;
  }
}

/** Apart from the rest, since older C libraries lack it. */
export function loadStatx(): ({ statx: (...args: unknown[]) => number } & Pick<Koffi, "address">) | undefined {
  try {
    const koffi = requireKoffi();
    if (!koffi.version.startsWith("3.")) return undefined;
    return { statx: koffi.load(null).func("statx", INT, [INT, POINTER, INT, INT, POINTER]), address: koffi.address };
  } catch {
    return undefined;
  }
}

/** A bundler must not follow this into the binary. webpack rewrites any use of `createRequire` that it can see. */
function requireKoffi(): Koffi {
  const createRequire = Reflect.get(Module, "createRequire");
  // A CommonJS bundle has no import.meta.
  return createRequire(import.meta.url ?? __filename)("koffi");
}
