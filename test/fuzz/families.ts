import { arrayReplies } from "./families/array-replies";
import { commandLines } from "./families/command-lines";
import { csv } from "./families/csv";
import { documents } from "./families/documents";
import { ids } from "./families/ids";
import { keyStores } from "./families/key-stores";
import { rest } from "./families/rest";

/** Each gives its samples. `folder` is for the parsers that read a file. */
export const FAMILIES = {
  csv,
  ids,
  "array-replies": arrayReplies,
  "key-stores": keyStores,
  "command-lines": commandLines,
  rest,
  documents,
};
