"use client";

import clsx from "clsx";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import { Tooltip } from "radix-ui";
import type { ComponentProps, ReactElement } from "react";

const VARIANTS = {
  primary: "border-transparent bg-accent-solid text-white shadow-xs hover:brightness-110",
  secondary: "border-edge/50 bg-surface text-ink shadow-xs hover:bg-sunken",
  danger: "border-transparent bg-danger-solid text-white shadow-xs hover:brightness-110",
  quiet: "border-transparent text-muted hover:bg-sunken hover:text-ink",
};

interface Look {
  variant?: keyof typeof VARIANTS;
  small?: boolean;
  icon?: LucideIcon;
}

const classesOf = (variant: Look["variant"] = "secondary", small = false) =>
  clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md border font-medium whitespace-nowrap",
    "aria-disabled:cursor-not-allowed aria-disabled:opacity-50",
    small ? "h-7 px-2 text-xs" : "h-8 px-3 text-sm",
    VARIANTS[variant],
  );

interface ButtonProps extends Look, ComponentProps<"button"> {
  busy?: boolean;
  /** Why it cannot be pressed. It stays focusable, so that a keyboard reaches the reason. */
  unavailable?: string | null | false;
}

export function Button(props: ButtonProps) {
  const { variant, small, icon, busy, unavailable, disabled, className, children, ...rest } = props;
  const Icon = busy ? LoaderCircle : icon;
  const inert = Boolean(unavailable) || busy === true || disabled === true;
  return (
    <Hint text={unavailable || (children ? undefined : rest["aria-label"])}>
      <button
        type="button"
        {...rest}
        aria-disabled={inert || undefined}
        aria-description={unavailable || undefined}
        onClick={inert ? (event) => event.preventDefault() : rest.onClick}
        className={clsx(classesOf(variant, small), className)}
      >
        {Icon && <Icon className={clsx("size-3.5", busy && "animate-spin")} />}
        {children}
      </button>
    </Hint>
  );
}

export function LinkButton(props: Look & ComponentProps<typeof Link>) {
  const { variant, small, icon: Icon, children, ...rest } = props;
  return (
    <Link {...rest} className={classesOf(variant, small)}>
      {Icon && <Icon className="size-3.5" />}
      {children}
    </Link>
  );
}

export function Hint({ text, children }: { text: string | undefined; children: ReactElement }) {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger asChild>{children}</Tooltip.Trigger>
      {text && (
        <Tooltip.Content
          sideOffset={6}
          collisionPadding={8}
          className="bg-ink text-surface z-50 max-w-72 rounded-md px-2 py-1.5 text-left text-xs font-normal whitespace-normal shadow-lg"
        >
          {text}
        </Tooltip.Content>
      )}
    </Tooltip.Root>
  );
}
