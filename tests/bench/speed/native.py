"""The native baseline: OpenCV, on one thread unless a job says so. Takes one job as JSON, and answers in JSON."""

import json
import statistics
import sys
import time

import cv2
import numpy as np

# For each model: the inlier threshold in pixels, and the fewest inliers that make a structure.
SEQUENTIAL = {"homography": (3.0, 15), "fundamental": (1.0, 20)}


def timed(runs, work):
    """The median time of the runs after one to warm up, and the result."""
    result, times = work(), []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times), result


def fit_sequentially(rows, model):
    """Finds a model with MAGSAC++, removes its inliers and repeats. Gives the labels and the models."""
    threshold, fewest = SEQUENTIAL[model]
    find = cv2.findHomography if model == "homography" else cv2.findFundamentalMat
    found, left, models = np.zeros(len(rows), int), np.arange(len(rows)), []
    while len(left) >= fewest:
        matrix, mask = find(
            rows[left, :2],
            rows[left, 2:],
            method=cv2.USAC_MAGSAC,
            ransacReprojThreshold=threshold,
            confidence=0.999,
            maxIters=10_000,
        )
        if mask is None or mask.sum() < fewest:
            break
        models.append(matrix)
        found[left[mask.ravel() != 0]] = len(models)
        left = left[mask.ravel() == 0]
    return found, models


def match_features(features, ratio):
    """The ratio test and the mutual check, which looks back only from matches that passed."""
    (first, first_descriptors), (second, second_descriptors) = features
    matcher = cv2.BFMatcher()
    nearest = matcher.knnMatch(first_descriptors, second_descriptors, k=2)
    passed = [best for best, next_best in nearest if best.distance < ratio * next_best.distance]
    back = matcher.match(second_descriptors[[best.trainIdx for best in passed]], first_descriptors)
    return [
        first[best.queryIdx].pt + second[best.trainIdx].pt
        for best, reverse in zip(passed, back)
        if reverse.trainIdx == best.queryIdx
    ]


def detect(images, settings):
    sift = cv2.SIFT_create(nfeatures=settings["maxFeatures"])
    return [sift.detectAndCompute(image, None) for image in images]


def fit(rows, model, runs):
    rows = np.array(rows)
    milliseconds, _ = timed(runs, lambda: fit_sequentially(rows, model))
    return {"ms": milliseconds}


def labels(rows, model):
    found, models = fit_sequentially(np.array(rows), model)
    structures = [{"parameters": matrix.ravel().tolist()} for matrix in models]
    return {"labels": found.tolist(), "structures": structures}


def match(photos, settings, runs):
    images = [cv2.imread(photo, cv2.IMREAD_GRAYSCALE) for photo in photos]
    detect_ms, features = timed(runs, lambda: detect(images, settings))
    match_ms, rows = timed(runs, lambda: match_features(features, settings["ratio"]))
    counts = [len(keypoints) for keypoints, _ in features]
    return {"detectMs": detect_ms, "matchMs": match_ms, "counts": counts, "rows": rows}


def photos_to_labels(photos, settings):
    start = time.perf_counter()
    images = []
    for photo in photos:
        image = cv2.imread(photo, cv2.IMREAD_GRAYSCALE)
        factor = (settings["maxMegapixels"] * 1e6 / image.size) ** 0.5
        images.append(cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA))
    rows = match_features(detect(images, settings), settings["ratio"])
    fit_sequentially(np.array(rows), "homography")
    return {"ms": 1000 * (time.perf_counter() - start), "peakMb": peak_megabytes()}


def script(photos, settings, model):
    """What a user would write, on all cores: labels for each photo and the next, detected once."""
    before, matches = None, 0
    for photo in photos:
        image = cv2.imread(photo, cv2.IMREAD_GRAYSCALE)
        factor = (settings["maxMegapixels"] * 1e6 / image.size) ** 0.5
        if factor < 1:
            image = cv2.resize(image, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
        [features] = detect([image], settings)
        if before:
            rows = match_features([before, features], settings["ratio"])
            fit_sequentially(np.array(rows), model)
            matches += len(rows)
        before = features
    return {"matches": matches, "peakMb": peak_megabytes()}


def moving_mask(photos):
    """What moved: DIS flow against one homography, Otsu's threshold, and GrabCut at half size."""
    first, second = (cv2.imread(photo) for photo in photos)
    greys = [cv2.cvtColor(image, cv2.COLOR_BGR2GRAY) for image in (first, second)]
    flow = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM).calc(*greys, None)
    height, width = greys[0].shape
    places = np.dstack(np.meshgrid(np.arange(width), np.arange(height))).astype(np.float32)
    sampled = [points[::8, ::8].reshape(-1, 2) for points in (places, places + flow)]
    h, _ = cv2.findHomography(*sampled, cv2.USAC_MAGSAC, 1.0)
    residual = np.linalg.norm(places + flow - cv2.perspectiveTransform(places, h), axis=2)
    residual = cv2.normalize(cv2.pyrDown(residual), None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U)
    _, moving = cv2.threshold(residual, 0, 1, cv2.THRESH_OTSU)
    labels = np.where(moving, cv2.GC_PR_FGD, cv2.GC_PR_BGD).astype(np.uint8)
    labels[cv2.dilate(moving, np.ones((21, 21), np.uint8)) == 0] = cv2.GC_BGD
    if 0 < moving.sum() < moving.size:
        cv2.grabCut(cv2.pyrDown(first), labels, None, None, None, 2, cv2.GC_INIT_WITH_MASK)
    return cv2.resize(labels & 1, (width, height), interpolation=cv2.INTER_NEAREST)


def mask(photos, output):
    """Writes 1 for the background and 2 for what moved."""
    cv2.imwrite(output, moving_mask(photos) + 1)


def script_with_mask(photos, settings, output):
    matches = script(photos, settings, "fundamental")["matches"]
    mask(photos, output)
    return {"matches": matches, "peakMb": peak_megabytes()}


def script_for_clip(frames, output):
    """A mask for each frame against the next, and for the last against the one before."""
    for index, frame in enumerate(frames):
        other = frames[index + 1] if index + 1 < len(frames) else frames[index - 1]
        mask([frame, other], f"{output}/{index}.png")
    return {"peakMb": peak_megabytes()}


def peak_megabytes():
    if sys.platform == "win32":
        return None
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def version():
    return cv2.__version__


JOBS = {
    job.__name__: job
    for job in (fit, labels, mask, match, photos_to_labels, version)
    + (script, script_with_mask, script_for_clip)
}

if not sys.argv[1].startswith("script"):
    cv2.setNumThreads(1)
json.dump(JOBS[sys.argv[1]](**json.load(sys.stdin)), sys.stdout)
