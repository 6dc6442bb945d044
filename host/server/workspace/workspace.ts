import { LRUCache } from "lru-cache";
import type { NamedBytes } from "../../../core/formats/format.ts";
import type { PairSummary } from "../contract.ts";
import { FolderScanner } from "../../storage/folders/folder-scanner.ts";
import { FeatureStore } from "../../workers/feature-store.ts";
import { PhotoMatcher } from "../../workers/photo-matcher.ts";
import type { Picture } from "../../storage/photos/photo-file.ts";
import { ClipDrafts } from "../../storage/clips/clip-drafts.ts";
import { Drafts } from "../../storage/drafts.ts";
import { RecentFiles } from "../../storage/recent-files.ts";
import type { Lanes } from "../../workers/lanes.ts";
import { hostOperations } from "../../workers/pipeline.ts";
import { Grants } from "./grants.ts";
import { OpenFolders } from "./folders.ts";
import { OpenClips } from "./open-clips.ts";
import { OpenPairs } from "./open-pairs.ts";
import { Picker } from "./picker.ts";
import { Sessions } from "./sessions.ts";
import { LookAhead } from "./look-ahead.ts";

/** All that one running app knows. The API's calls are plain functions of it. */
export interface Workspace {
  /** Named on the command line or by the OS. */
  readonly startFiles: readonly string[];
  readonly builtFolder: string;
  readonly grants: Grants;
  readonly picker: Picker;
  readonly pairs: OpenPairs;
  readonly folders: OpenFolders;
  readonly clips: OpenClips;
  readonly drafts: Drafts;
  readonly clipDrafts: ClipDrafts;
  readonly recent: RecentFiles;
  readonly lanes: Lanes;
  readonly ahead: LookAhead;
  readonly scanner: FolderScanner;
  readonly thumbnails: LRUCache<string, Picture>;
  readonly summaries: LRUCache<string, PairSummary>;
  readonly downloads: LRUCache<string, NamedBytes>;
}

const THUMBNAILS_KEPT = 1000;
/** About 5 KB each. */
const SUMMARIES_KEPT = 10_000;
/** The browser fetches a download as soon as it hears of it. */
const DOWNLOADS_KEPT = 4;

export function createWorkspace(options: {
  files: readonly string[];
  roots: readonly string[];
  dataFolder: string;
  builtFolder: string;
  lanes: Lanes;
}): Workspace {
  const { lanes } = options;
  const grants = new Grants();
  const drafts = new Drafts(options.dataFolder);
  const recent = new RecentFiles(options.dataFolder);
  const pairs = new OpenPairs(grants, drafts, recent, new Sessions(options.dataFolder, drafts));
  const matcher = new PhotoMatcher(lanes.matching.run, FeatureStore.usual(options.dataFolder));
  const operations = hostOperations(
    lanes.fitting.run,
    matcher,
    (sha256) => pairs.photo(sha256),
    lanes.masking.run,
  );
  return {
    startFiles: options.files,
    builtFolder: options.builtFolder,
    grants,
    picker: new Picker(grants, options.roots),
    pairs,
    folders: new OpenFolders(options.dataFolder, grants),
    clips: new OpenClips(lanes, pairs),
    drafts,
    clipDrafts: new ClipDrafts(options.dataFolder),
    recent,
    lanes,
    ahead: new LookAhead(operations, lanes.files.run, pairs),
    scanner: new FolderScanner(options.dataFolder),
    thumbnails: new LRUCache({ max: THUMBNAILS_KEPT }),
    summaries: new LRUCache({ max: SUMMARIES_KEPT }),
    downloads: new LRUCache({ max: DOWNLOADS_KEPT }),
  };
}
