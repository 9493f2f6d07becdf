export { HostsPage as default } from "@/components/hosts/hosts-page";
