import { useMutation } from "@tanstack/react-query";
import { trpc } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/fields";
import { toastThen } from "@/components/ui/toast";
import { NewPasswordFields } from "@/components/users/new-password-fields";

export function ChangePassword({ onClose }: { onClose: () => void }) {
  const change = useMutation(trpc.auth.changePassword.mutationOptions(toastThen(onClose)));
  return (
    <FormDialog
      title="Change password"
      description="You stay signed in here, and are signed out everywhere else."
      submit="Change password"
      mutation={change}
      onClose={onClose}
      onSubmit={({ text }) =>
        change.mutate({
          currentPassword: text("currentPassword"),
          newPassword: text("newPassword"),
        })
      }
    >
      <TextField
        name="currentPassword"
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
      />
      <NewPasswordFields name="newPassword" />
    </FormDialog>
  );
}
