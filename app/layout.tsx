import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Console } from "@/components/shell/console";
import { THEME_SCRIPT } from "@/components/shell/theme";
import "./globals.css";

export const metadata: Metadata = { icons: "/icon.svg" };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    // The script sets an attribute here before React starts.
    <html lang="en" suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        <Console>{children}</Console>
      </body>
    </html>
  );
}
