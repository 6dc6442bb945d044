import { expect, test } from "vitest";
import { testHost } from "./fixtures/test-host.ts";

test("demos open unlabelled: points with their true labels to compare with, or two photos", async () => {
  const api = testHost();
  const { demos } = await api.call("start", {});
  const [circles, table] = await Promise.all(
    ["Four circles", "Kitchen table"].map((title) =>
      api.openPair(demos.find((demo) => demo.title === title)!),
    ),
  );
  expect(circles.document).toMatchObject({ model: "circle", labelSource: "none" });
  expect(new Set(circles.document.reference)).toEqual(new Set([0, 1, 2, 3, 4]));
  expect(table.document).toMatchObject({ model: "fundamental", points: { count: 0 } });
  expect((await api.send(`/api/photos/${table.document.photos[1]!.sha256}?size=64`)).ok).toBe(true);
  const picture = await api.send(`/api/thumbnails/${demos.at(-1)!.id}`);
  expect(picture.headers.get("Content-Type")).toBe("image/png");
});
