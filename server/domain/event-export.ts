interface Part {
  text: string;
  entries: number;
  next: number | null;
}

/** Gathers the event log's CSV file, which the server sends a part at a time. */
export async function gatherEvents(fetchPart: (input: { after: number }) => Promise<Part>) {
  const file = { text: "", entries: 0 };
  for (let after: number | null = 0; after !== null;) {
    const part = await fetchPart({ after });
    file.text += part.text;
    file.entries += part.entries;
    after = part.next;
  }
  return file;
}
