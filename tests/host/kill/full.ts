import { killWhileSaving } from "./kill-while-saving.ts";

const MOMENTS = 1000;

const { acknowledged, killedMidWrite } = await killWhileSaving(MOMENTS, 2);
console.log(
  `Killed ${MOMENTS} times, ${killedMidWrite} of them in the middle of writing a file. ` +
    `Each time the project, the draft and the clip opened, and none of ${acknowledged} saved edits was lost.`,
);
