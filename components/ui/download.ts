import type { Message } from "@/server/domain/messages/message";

export function saveFile(fileName: string, content: BlobPart, type = "application/octet-stream") {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = fileName;
  link.click();
  URL.revokeObjectURL(link.href);
}

/** Hands the browser a file that the server sent in base64. */
export function saveCsv(exported: { file: string; fileName: string; messages: Message[] }) {
  const bytes = Uint8Array.from(atob(exported.file), (character) => character.charCodeAt(0));
  saveFile(exported.fileName, bytes, "text/csv");
  return { messages: exported.messages };
}
