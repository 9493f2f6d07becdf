"use client";

import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { trpc } from "@/components/api/client";
import { problemOf } from "@/components/api/problem";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/fields";
import { Form, FormError } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { totpMessages } from "@/server/domain/messages/credentials";
import { Logo } from "./logo";
import { setUser } from "./user";

const asksForCode = (error: unknown) => problemOf(error).id === totpMessages.codeNeeded().id;

export function SignIn({ ended }: { ended: boolean }) {
  const [needsCode, setNeedsCode] = useState(false);
  const signIn = useMutation(
    trpc.auth.signIn.mutationOptions({
      onSuccess: ({ user }) => setUser(user),
      onError: (error) => setNeedsCode(needsCode || asksForCode(error)),
    }),
  );
  return (
    <main className="mx-auto flex min-h-dvh max-w-sm flex-col justify-center gap-5 px-4 pb-[12vh]">
      <title>Sign in · Lockstep</title>
      <Logo />
      <Form
        error={signIn.error}
        onSubmit={({ text }) =>
          signIn.mutate({
            username: text("username"),
            password: text("password"),
            code: text("code"),
          })
        }
        className="bg-surface flex flex-col gap-4 rounded-xl border p-6 shadow-sm"
      >
        <div>
          <h1 className="text-xl font-semibold">Sign in</h1>
          <p className="text-muted mt-0.5">Copy services for your storage systems</p>
        </div>
        {ended && !signIn.error && (
          <Notice tone="info" role="status">
            You were signed out, after a time without activity or a change to your account. Copy
            sessions carry on.
          </Notice>
        )}
        <TextField
          name="username"
          label="User name"
          autoComplete="username"
          autoCapitalize="none"
          autoFocus
          onChange={() => setNeedsCode(false)}
          required
        />
        <TextField
          name="password"
          label="Password"
          type="password"
          autoComplete="current-password"
          required
        />
        {needsCode && (
          <TextField
            name="code"
            label="Code"
            help="From your authenticator, or a recovery code."
            autoComplete="one-time-code"
            mono
            autoFocus
            required
          />
        )}
        {!asksForCode(signIn.error) && <FormError error={signIn.error} />}
        <Button type="submit" variant="primary" busy={signIn.isPending}>
          Sign in
        </Button>
      </Form>
      <p className="text-muted text-xs">An administrator can reset a forgotten password.</p>
    </main>
  );
}
