export { ServersPage as default } from "@/components/servers/servers-page";
