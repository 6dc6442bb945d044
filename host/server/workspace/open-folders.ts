import { join } from "node:path";
import * as z from "zod";
import { OpenRecords } from "../../storage/open-records.ts";
import type { Grants, PathGrant } from "./grants.ts";

const storedGrant = z.object({ kind: z.enum(["named", "listed"]), path: z.string() });

/** The grants of folders of pairs, which a page that has one open keeps through a restart. */
export class OpenFolders {
  private readonly records: OpenRecords<z.infer<typeof storedGrant>>;

  constructor(
    dataFolder: string,
    private readonly grants: Grants,
  ) {
    this.records = new OpenRecords(join(dataFolder, "open", "folders"), storedGrant);
  }

  async grantOf(id: string): Promise<PathGrant> {
    const earlier = await this.records.read(id);
    if (earlier) this.grants.restore(id, earlier);
    const grant = this.grants.get(id, "named", "listed");
    await this.records.write(id, grant);
    return grant;
  }
}
