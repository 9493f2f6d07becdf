"use client";

import { useMutation, type UseMutationOptions } from "@tanstack/react-query";
import type { ComponentProps } from "react";
import { Button } from "@/components/ui/button";
import { TOAST_OUTCOME } from "@/components/ui/toast";
import type { Message } from "@/server/domain/messages/message";
import { THEN_REFRESH, useOnlyLooking } from "./client";

interface LabButtonProps<Failure, Input> extends Omit<ComponentProps<typeof Button>, "onClick"> {
  calls: { mutationOptions: () => UseMutationOptions<{ messages: Message[] }, Failure, Input> };
  input: NoInfer<Input>;
}

/** Calls one of the Lab's procedures at a press. Nothing here is real, so nothing is confirmed. */
export function LabButton<Failure, Input>(props: LabButtonProps<Failure, Input>) {
  const { calls, input, unavailable, ...button } = props;
  const mutation = useMutation({ ...calls.mutationOptions(), ...TOAST_OUTCOME, ...THEN_REFRESH });
  return (
    <Button
      small
      {...button}
      busy={mutation.isPending}
      unavailable={useOnlyLooking() || unavailable}
      onClick={() => mutation.mutate(input)}
    />
  );
}
