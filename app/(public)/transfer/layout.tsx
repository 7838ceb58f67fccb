export { brandedMetadata as generateMetadata, BrandedLayout as default } from "@/app/_layout/branded-layout";
