/** The page's policy forbids `eval`, which zod would try as soon as a schema is made. */
import * as z from "zod";

z.config({ jitless: true });
