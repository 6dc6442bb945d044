/** libvips, loaded on first use. Its objects live outside the garbage collector's reach. */
import type VipsModule from "wasm-vips";

export type Vips = Awaited<ReturnType<typeof VipsModule>>;
export type VipsImage = VipsModule.Image;

/** A codec that libvips must link as it starts. That is slow, so only files that need one pay. */
export type VipsPlugin = "vips-heif.wasm" | "vips-resvg.wasm";

const instances = new Map<VipsPlugin | undefined, Promise<Vips>>();

async function start(plugin?: VipsPlugin): Promise<Vips> {
  const { default: createVips } = await import("wasm-vips");
  const vips = await createVips({
    dynamicLibraries: plugin ? [plugin] : [],
    preRun(module) {
      module.setAutoDeleteLater(true);
      // Failures reach the user as errors, so the codecs' own warnings are only noise.
      module.ENV.VIPS_WARNING = "off";
      // The two photos of a pair are decoded at once, so more threads would only cost memory.
      module.ENV.VIPS_CONCURRENCY = "1";
    },
  });
  vips.Cache.max(0);
  return vips;
}

/** Runs `work`, then frees every libvips object that it made. It must return none of them. */
export async function withVips<Result>(
  work: (vips: Vips) => Result,
  plugin?: VipsPlugin,
): Promise<Result> {
  const instance = instances.get(plugin) ?? start(plugin);
  instances.set(plugin, instance);
  const vips = await instance;
  try {
    return work(vips);
  } finally {
    while (vips.deletionQueue.length > 0) {
      vips.deletionQueue.pop()?.preventAutoDelete().delete();
    }
  }
}

/** libvips throws exceptions that are not errors, and whose first lines may be about earlier files. */
export function reasonOf(thrown: unknown): string {
  return (
    String(Object(thrown).message ?? thrown)
      .trim()
      .split("\n")
      .at(-1) ?? ""
  );
}
