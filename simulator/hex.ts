export const hex = (value: number, digits: number) =>
  value.toString(16).toUpperCase().padStart(digits, "0");
