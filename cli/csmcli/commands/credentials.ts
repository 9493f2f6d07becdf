import { action, listing, pages } from "@/cli/csmcli/command";
import { parsed, text, toggle, wholeNumber } from "@/cli/csmcli/flags";
import { lineOf } from "@/cli/csmcli/shell";
import { timeText } from "./common";
import { askSecret } from "./prompts";

const TOKEN = { name: "token_name", help: "The token's name." };

export const credentialCommands = {
  lstoken: listing({
    summary: "List your API tokens or, for an administrator, everyone's.",
    rows: ({ api }) => pages((paging) => api.account.tokens.list.query(paging)),
    columns: {
      Name: (token) => token.name,
      Owner: (token) => token.owner,
      "Read Only": (token) => (token.readOnly ? "Yes" : "No"),
      Expires: (token) => timeText(token.expiresAt),
      "Last Used": (token) => timeText(token.lastUsedAt),
      "Last Address": (token) => token.lastAddress,
      Created: (token) => timeText(token.createdAt),
    },
    short: ["Name", "Owner", "Read Only", "Expires", "Last Used"],
  }),

  mktoken: action({
    summary: "Create an API token, for LOCKSTEP_TOKEN.",
    notes: "The token alone goes to standard output, and is never shown again.",
    needs: "view",
    flags: {
      days: parsed("number", "When it expires. The default is never.", wholeNumber(1, 3_650)),
      readonly: toggle("Give it the Monitor role, whatever yours is."),
    },
    operand: TOKEN,
    async run({ api, flags: { days, readonly: readOnly }, arg: name, shell: { terminal } }) {
      const { token, messages } = await api.account.tokens.create.mutate({ name, days, readOnly });
      for (const message of messages) terminal.printError(lineOf(message));
      await terminal.print([token]);
    },
  }),

  mktotp: action({
    summary: "Set up an authenticator for yourself.",
    notes: "It asks for your password, shows a QR code, and asks for the first code.",
    needs: "view",
    async run(call) {
      const { api, shell } = call;
      const currentPassword = await askSecret(call, "your password");
      const { secret, uri } = await api.account.totp.begin.mutate({ currentPassword });
      const { renderUnicodeCompact } = await import("uqr");
      const qr = renderUnicodeCompact(uri, { border: 2 });
      await shell.terminal.print([qr, `Scan this, or type the key ${secret}`]);
      const code = await askSecret(call, "the authenticator's code");
      const { recoveryCodes, messages } = await api.account.totp.confirm.mutate({ code });
      await shell.terminal.print(["Keep these recovery codes. Each works once.", ...recoveryCodes]);
      return { messages };
    },
  }),

  rmtoken: action({
    summary: "Revoke an API token.",
    needs: "view",
    asks: true,
    flags: { owner: text("name", "Whose it is, if not yours. For administrators.") },
    operand: TOKEN,
    async run({ api, flags: { owner }, arg: name, confirm }) {
      await confirm(`Revoke the API token ${name}?`);
      return api.account.tokens.revoke.mutate({ name, owner });
    },
  }),

  rmtotp: action({
    summary: "Remove your authenticator, or reset another user's.",
    notes: "For your own, it asks for your password and a code.",
    needs: "view",
    asks: true,
    flags: { user: text("name", "Whose it is, if not yours. For administrators.") },
    async run(call) {
      const { api, flags, confirm } = call;
      await confirm(`Let ${flags.user ?? "yourself"} sign in with a password alone?`);
      if (flags.user !== undefined) return api.access.users.resetTotp.mutate({ name: flags.user });
      const currentPassword = await askSecret(call, "your password");
      const code = await askSecret(call, "a code");
      return api.account.totp.remove.mutate({ currentPassword, code });
    },
  }),
};
