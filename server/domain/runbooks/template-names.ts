export const TEMPLATES = {
  switch: {
    label: "Planned switch",
    summary: "Move the applications to the other site with no loss, and mirror back.",
  },
  failover: {
    label: "Disaster failover",
    summary: "Make the copies usable at the surviving site.",
  },
  failback: {
    label: "Failback",
    summary: "After a failover or a switch, copy back and bring the applications home.",
  },
  practice: {
    label: "Practice copy",
    summary: "Make a copy to test recovery on, and see protection resume.",
  },
  snapshots: {
    label: "Snapshots with retention",
    summary: "Take a snapshot group, and keep the newest seven.",
  },
};

export type TemplateName = keyof typeof TEMPLATES;
export const TEMPLATE_NAMES = Object.keys(TEMPLATES) as TemplateName[];
