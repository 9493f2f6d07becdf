/** Cuts each transfer's amount so that together they fit the budget, and the small ones go whole. */
export function shareFairly(transfers: { amount: number }[], budget: number) {
  let left = budget;
  for (const [index, transfer] of transfers.sort((a, b) => a.amount - b.amount).entries()) {
    transfer.amount = Math.min(transfer.amount, left / (transfers.length - index));
    left -= transfer.amount;
  }
}
