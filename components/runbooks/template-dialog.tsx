import { useMutation } from "@tanstack/react-query";
import { SessionChoices } from "@/components/alerts/session-choices";
import { api } from "@/components/api/client";
import { FormDialog } from "@/components/ui/dialog";
import { CheckField, FieldGroup } from "@/components/ui/fields";
import type { Inputs } from "@/server/api/trpc/router";
import type { Stage } from "@/server/domain/runbooks/steps";
import {
  TEMPLATE_NAMES,
  TEMPLATES,
  type TemplateName,
} from "@/server/domain/runbooks/template-names";

export function TemplateDialog(props: { onDraft: (stages: Stage[]) => void; onClose: () => void }) {
  const { onDraft, onClose } = props;
  const draft = useMutation({
    mutationFn: (input: Inputs["runbooks"]["draft"]) => api.runbooks.draft.query(input),
    onSuccess(stages) {
      onDraft(stages);
      onClose();
    },
  });
  return (
    <FormDialog
      title="Add from a template"
      description="The steps are worked out for each session from its type. You can change them before you save."
      submit="Add stages"
      mutation={draft}
      onClose={onClose}
      onSubmit={(form) =>
        draft.mutate({
          template: form.text("template") as TemplateName,
          sessions: form.all("sessions"),
        })
      }
    >
      <FieldGroup legend="Template">
        {TEMPLATE_NAMES.map((name, index) => (
          <CheckField
            key={name}
            type="radio"
            name="template"
            value={name}
            label={TEMPLATES[name].label}
            help={TEMPLATES[name].summary}
            defaultChecked={index === 0}
          />
        ))}
      </FieldGroup>
      <SessionChoices legend="Sessions" />
    </FormDialog>
  );
}
