import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import {
  curatedDocument,
  expectClose,
  fixture,
  HOMOGRAPHIES,
  open,
  photo,
  write,
} from "../core/formats/samples.ts";
import { hasPublicData, publicData, publicNames } from "../support/public-data.ts";
import { workspace } from "./programs.ts";

const document = curatedDocument();
const rows = pointsToRows(document.points);
const photos = [photo("a.png"), photo("b.png")] as const;
const exported = async (name: string, what = document) =>
  workspace((await write(name, what, { photos })).files);

describe("SciPy", () => {
  it("loads our .mat, whose H maps its own data", async () => {
    const found = (await exported("x.mat")).python(
      "from scipy.io import loadmat",
      "m = loadmat('x.mat'); own = m['data'][:, m['label'][0] == 4]; moved = m['H'][:, :, 1] @ own[:3]",
      "dict(data=m['data'].T, label=m['label'][0], img=m['img1'].ravel(), model=m['model'][0], details=json.loads(m['pairfit'][0]), error=abs(moved / moved[2] - own[3:]).max())",
    );
    expect(found.data).toEqual(rows.map(([a, b, c, d]) => [a + 1, b + 1, 1, c + 1, d + 1, 1]));
    expect(found.label).toEqual([...document.labels]);
    expect(found.img).toEqual([...(await photos[0].decode()).pixels]);
    expect([found.model, found.details.note]).toEqual(["homography", document.note]);
    expect(found.error).toBeLessThan(1e-9);
  });

  it("finds that our F holds for its own data", async () => {
    const tilted = rows
      .map(([x, y], row) => `${x},${y},${x + (row % 7)},${1.1 * y + 2},1\n`)
      .join("");
    const moving = (
      await open({ name: "t.csv", bytes: Buffer.from(tilted) }, { model: "fundamental" })
    ).document;
    const error = (await exported("x.mat", moving)).python(
      "from scipy.io import loadmat",
      "m = loadmat('x.mat'); lines = m['F'][:, :, 0] @ m['data'][:3]",
      "abs((lines * m['data'][3:]).sum(0) / np.hypot(*lines[:2])).max()",
    );
    expect(error).toBeLessThan(1e-6);
  });

  it.skipIf(!hasPublicData).each(["homography", "fundamental"])(
    "sees no change in AdelaideRMF's %s files after a round trip",
    async (kind) => {
      const names = publicNames(`adelaide/${kind}`, /\.mat$/);
      const files = [];
      for (const name of names) {
        const original = { name, bytes: readFileSync(publicData("adelaide", kind, name)) };
        const { document, photoSources } = await open(original);
        const [first, second] = photoSources.map((source) =>
          source?.kind === "embedded"
            ? { ...photo(source.name), decode: async () => source.image }
            : null,
        );
        files.push(
          original,
          ...(await write(`our-${name}`, document, { photos: [first, second] })).files,
        );
      }
      const same = workspace(files).python(
        "from scipy.io import loadmat",
        `pairs = [(loadmat(name), loadmat('our-' + name)) for name in ${JSON.stringify(names)}]`,
        "[[key for key in ['data', 'label', 'score', 'img1', 'img2'] if np.array_equal(a[key], b[key])] for a, b in pairs]",
      );
      expect(same).toEqual(names.map(() => ["data", "label", "score", "img1", "img2"]));
    },
  );
});

describe("Octave", () => {
  it("loads our .mat", async () => {
    const printed = (await exported("x.mat")).octave(
      "load x.mat; p = H(:, :, 1) * data(1:3, 1); printf('%s %s %d %d %d %d %.9f', model, class(img2), size(img2), sum(label), norm(p / p(3) - data(4:6, 1)))",
    );
    expect(printed).toBe("homography uint8 48 64 3 100 0.000000000");
  });

  it.each(["-v4", "-v6", "-v7", "-ascii -double"])(
    "saves it again with %s, and we read that",
    async (flags) => {
      const folder = await exported("x.mat");
      const saved = flags.includes("ascii") ? "table" : flags === "-v4" ? "data label" : "";
      folder.octave(`load x.mat; table = [data; label]'; save ${flags} again.mat ${saved}`);
      const again = (await open(folder.read("again.mat"))).document;
      expectClose(again.points.coordinates, document.points.coordinates);
      expect(again.labels).toEqual(document.labels);
      if (saved === "") expect(again.structures[0].name).toBe(document.structures[0].name);
    },
  );
});

describe("NumPy", () => {
  it("loads our .npz without pickles", async () => {
    const found = (await exported("x.npz")).python(
      "z = np.load('x.npz', allow_pickle=False)",
      "dict(rows=np.c_[z['mkpts0'], z['mkpts1']], labels=z['labels'], H=z['H'].reshape(-1, 9), model=str(z['model']), note=json.loads(str(z['pairfit']))['note'])",
    );
    expect(found).toEqual({
      rows,
      labels: [...document.labels],
      H: HOMOGRAPHIES,
      model: "homography",
      note: document.note,
    });
  });

  it("loads our tracks", async () => {
    const tracks = (await open(fixture("tracks_truth.mat"))).document;
    const lastFrame = (await exported("x.npz", tracks)).python("np.load('x.npz')['tracks'][:, 2]");
    expect(lastFrame).toEqual(pointsToRows(tracks.points).map((row) => row.slice(4)));
  });
});

describe("OpenCV", () => {
  it("reads our YAML", async () => {
    const found = (await exported("x.yml")).python(
      "import cv2",
      "f = cv2.FileStorage('x.yml', cv2.FILE_STORAGE_READ); node = f.getNode; first = node('structures').at(0)",
      "dict(rows=np.c_[node('points1').mat(), node('points2').mat()], labels=node('labels').mat().ravel(), gaps=np.isnan(node('scores').mat()).sum(), H=first.getNode('H').mat().ravel(), name=first.getNode('name').string(), seed=node('fitSettings').getNode('seed').real())",
    );
    expect(found).toEqual({
      rows,
      labels: [...document.labels],
      gaps: 1,
      H: HOMOGRAPHIES[0],
      name: document.structures[0].name,
      seed: document.fitSettings.seed,
    });
  });

  it.each(["saved.yml", "saved.xml"])("writes %s, and we read that", async (name) => {
    const folder = await exported("x.npz");
    folder.python(
      "import cv2",
      `f = cv2.FileStorage('${name}', cv2.FILE_STORAGE_WRITE); ours = np.load('x.npz')`,
      "f.write('src_pts', ours['mkpts0'][:, None]); f.write('dst_pts', ours['mkpts1'])",
      "f.release()",
    );
    const { points } = (await open(folder.read(name))).document;
    expectClose(points.coordinates, document.points.coordinates);
  });
});
