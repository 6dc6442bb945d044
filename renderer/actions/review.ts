import Check from "@lucide/svelte/icons/check";
import ChevronLeft from "@lucide/svelte/icons/chevron-left";
import ChevronRight from "@lucide/svelte/icons/chevron-right";
import CircleCheck from "@lucide/svelte/icons/circle-check";
import ListChecks from "@lucide/svelte/icons/list-checks";
import X from "@lucide/svelte/icons/x";
import { hasLabels } from "../../core/project/document.ts";
import {
  acceptLabel,
  advanceReview,
  audit,
  DIFFERING,
  disputedRow,
  DOUBTFUL,
  keepAsReference,
  loadReference,
  selectedDifferences,
  settleDifferences,
  startReview,
  stopReview,
  toggleReviewed,
} from "../operations/reviewing.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { pairActions } from "./action.ts";

const hasRows = ({ document }: EditedPair): boolean => document.points.count > 0;
const isReviewing = ({ review }: EditedPair): boolean => review.queue !== null;
const canSettle = (pair: EditedPair): boolean =>
  disputedRow(pair) !== null || selectedDifferences(pair).length > 0;

export const REVIEW_ACTIONS = [
  ...pairActions("Review", "queue", [
    {
      id: "review",
      label: "Review from the most doubtful",
      keys: ["Q"],
      icon: ListChecks,
      when: hasRows,
      checked: ({ review }) => review.queue === DOUBTFUL,
      run: (pair) =>
        pair.review.queue === DOUBTFUL ? stopReview(pair) : startReview(pair, DOUBTFUL),
    },
    {
      id: "accept",
      label: "Accept the label",
      keys: ["Enter"],
      icon: Check,
      when: ({ review }) => review.row !== null,
      run: acceptLabel,
    },
    {
      id: "previous-match",
      label: "Previous in the queue",
      keys: ["ArrowLeft"],
      repeats: true,
      icon: ChevronLeft,
      when: isReviewing,
      run: ({ review }) => review.goTo(review.position - 1),
    },
    {
      id: "next-match",
      label: "Next in the queue",
      keys: ["ArrowRight"],
      repeats: true,
      icon: ChevronRight,
      when: isReviewing,
      run: advanceReview,
    },
    {
      id: "stop-review",
      label: "Leave the queue",
      keys: ["Escape"],
      icon: X,
      when: isReviewing,
      run: stopReview,
    },
  ]),
  ...pairActions("Review", "audit", [
    {
      id: "audit",
      label: "Audit the labels",
      keys: ["Shift+A"],
      when: ({ document }) => document.structures.length > 0,
      run: audit,
    },
  ]),
  ...pairActions("Review", "compare", [
    { id: "load-reference", label: "Compare with a file…", when: hasRows, run: loadReference },
    {
      id: "keep-reference",
      label: "Keep these labels as the reference",
      when: hasRows,
      run: keepAsReference,
    },
    {
      id: "differences",
      label: "Highlight the differences",
      keys: ["Shift+C"],
      when: ({ document }) => !!document.reference,
      checked: () => layout.differences,
      run: () => (layout.differences = !layout.differences),
    },
    {
      id: "review-differences",
      label: "Step through the differences",
      keys: ["Shift+Q"],
      when: ({ document }) => !!document.reference,
      run: (pair) => startReview(pair, DIFFERING),
    },
    {
      id: "keep-mine",
      label: "Keep my label",
      keys: [","],
      when: canSettle,
      run: (pair) => settleDifferences(pair, "mine"),
    },
    {
      id: "take-theirs",
      label: "Take their label",
      keys: ["."],
      when: canSettle,
      run: (pair) => settleDifferences(pair, "theirs"),
    },
  ]),
  ...pairActions("Review", "status", [
    {
      id: "reviewed",
      label: "Mark as reviewed",
      keys: ["Shift+R"],
      icon: CircleCheck,
      when: ({ document, isOpening }) =>
        !isOpening && (hasLabels(document) || document.status === "reviewed"),
      checked: ({ document }) => document.status === "reviewed",
      run: toggleReviewed,
    },
  ]),
];
