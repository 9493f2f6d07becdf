import type { Message } from "@/server/domain/messages/message";

export function saveFrom(address: string, fileName: string) {
  const link = document.createElement("a");
  link.href = address;
  link.download = fileName;
  link.click();
}

export function saveFile(fileName: string, content: BlobPart, type = "application/octet-stream") {
  const address = URL.createObjectURL(new Blob([content], { type }));
  saveFrom(address, fileName);
  URL.revokeObjectURL(address);
}

/** Hands the browser a file that the server sent in base64. */
export function saveCsv(exported: { file: string; fileName: string; messages: Message[] }) {
  const bytes = Uint8Array.from(atob(exported.file), (character) => character.charCodeAt(0));
  saveFile(exported.fileName, bytes, "text/csv");
  return { messages: exported.messages };
}
