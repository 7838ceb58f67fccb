// A made-up portfolio, the same on every machine. Addresses use the names and numbers kept for examples.
import type { z } from "zod";
import type { customerInput } from "@/lib/accounts/customers/create-customer";
import { searchText } from "@/lib/platform/search-text";
import type { RegistrationInput } from "@/lib/portfolio/domains/register-domain";

const words = (text: string): string[] => text.split(", ");

const namesakes = words(
  "Tōtara, Rimu, Kauri, Mataī, Mānuka, Nīkau, Ponga, Harakeke, Rātā, Kahikatea, Tawa, Miro, Pūriri, Horopito, " +
    "Kererū, Takahē, Korimako, Kōkako, Tīeke, Whio, Toroa, Kārearea, Kōtare, Pāua, Hāpuku, Tuatara, Wētā, Pipi",
);
const trades = words(
  "Bakery, Books, Joinery, Kayaks, Honey, Dental, Plumbing, Surveying, Ceramics, Cycles, Vets, Orchard, " +
    "Brewing, Physio, Roofing, Lodge, Nursery",
);
const towns = [
  { city: "Whangārei", postcode: "0110", area: "09" },
  { city: "Auckland", postcode: "1010", area: "09" },
  { city: "Hamilton", postcode: "3204", area: "07" },
  { city: "Taupō", postcode: "3330", area: "07" },
  { city: "Napier", postcode: "4110", area: "06" },
  { city: "Wellington", postcode: "6011", area: "04" },
  { city: "Nelson", postcode: "7010", area: "03" },
  { city: "Christchurch", postcode: "8011", area: "03" },
  { city: "Dunedin", postcode: "9016", area: "03" },
];
const streets = words("Example Street, Sample Road, Fiction Lane, Pretend Parade, Imaginary Terrace");
const endings = words("co.nz, nz, net.nz, org.nz, kiwi.nz, geek.nz, maori.nz");
const hosts = words("hosting.example.com, dns.example.net, cloud.example.org");

const CUSTOMERS = 100;
const DOMAINS_EACH = [1, 2, 5, 3, 1, 7, 2, 4, 2, 3];
/** Work falls on one day a week, which keeps the first start short. */
export const sampleDays = Array.from({ length: 52 }, (_, week) => -359 + week * 7);

/** Where terms are whole years, a name must be registered this long ago for the registry to have renewed it. */
export const sampleEarlyDay = -380;

interface SampleDomain {
  name: string;
  /** Days before today, so negative. */
  day: number;
  details: Pick<RegistrationInput, "termMonths" | "privacy" | "nameServers" | "dsRecords">;
  renewedOn?: number;
}

export interface SampleCustomer {
  details: z.input<typeof customerInput>;
  domains: SampleDomain[];
}

function pick<Item>(items: Item[], index: number): Item {
  return items[index % items.length] as Item;
}

function sampleDomain(label: string, customer: number, index: number): SampleDomain {
  const serial = customer * 7 + index;
  // The first of each is spelt without macrons, as most registered names are.
  const name = `${index === 0 || customer % 3 > 0 ? searchText(label) : label}.${pick(endings, index)}`;
  const week = Math.min(((customer * 19) % 52) + (index > 2 ? index : 0), 51);
  const ownServers = serial % 23 === 0;
  const nameServers = [1, 2].map((number) => ({
    host: `ns${number}.${ownServers ? name : pick(hosts, customer)}`,
    addresses: ownServers ? [`192.0.2.${50 + number}`, `2001:db8::${50 + number}`] : [],
  }));
  const digest = (serial * 2_654_435_761).toString(16).padStart(16, "0").repeat(4);
  const delegated = serial % 17 > 0;
  return {
    name,
    day: pick(sampleDays, week),
    details: {
      // A few short terms run out within the year, so the registry renews them.
      termMonths:
        customer > 50 && index === 1 && week < 8 ? 6 : pick([12, 12, 24, 12, 12, 12, 36, 12, 12, 60, 12], serial),
      privacy: customer % 9 === 4,
      nameServers: delegated ? nameServers : [],
      dsRecords:
        delegated && serial % 13 === 0 ? [{ keyTag: 2_000 + serial, algorithm: 13, digestType: 2, digest }] : [],
    },
    renewedOn: serial % 6 === 0 ? sampleDays[week + 20] : undefined,
  };
}

/** Every twentieth customer has one in the sandbox's other zone, from the last few months. */
function exampleDomains(label: string, customer: number): SampleDomain[] {
  if (customer % 20 !== 5) return [];
  const nameServers = [1, 2].map((number) => ({ host: `ns${number}.${pick(hosts, customer)}`, addresses: [] }));
  const details = { termMonths: customer === 45 ? 24 : 12, privacy: false, nameServers, dsRecords: [] };
  return [{ name: `${searchText(label)}.example`, day: pick(sampleDays, 35 + (customer - 5) / 10), details }];
}

export const sampleCustomers: SampleCustomer[] = Array.from({ length: CUSTOMERS }, (_, index) => {
  const name = `${pick(namesakes, index)} ${pick(trades, index)}`;
  const label = name.toLowerCase().replace(" ", "");
  const { city, postcode, area } = pick(towns, index);
  return {
    details: {
      key: `sample:customer:${index}`,
      name: index % 4 === 3 ? name : `${name} Ltd`,
      reference: `C${String(1_001 + index).padStart(5, "0")}`,
      email: `office@${searchText(label)}.example`,
      phone: `${area} 555 0${100 + index}`,
      address: { line1: `${1 + ((index * 13) % 180)} ${pick(streets, index)}`, city, postcode, country: "NZ" },
    },
    domains: [
      ...Array.from({ length: pick(DOMAINS_EACH, index) }, (_, each) => sampleDomain(label, index, each)),
      ...exampleDomains(label, index),
    ],
  };
});

/** What befalls two of our domains in the last fortnight, so that the inbox has something to show. */
export const sampleSurprises = {
  taken: { day: pick(sampleDays, 50), name: pick(pick(sampleCustomers, 99).domains, 0).name },
  locked: { day: pick(sampleDays, 51), name: pick(pick(sampleCustomers, 97).domains, 0).name },
};

export const sampleRivalDomains = [
  { name: "kea.co.nz", holder: "Kea Alpine Tours Ltd" },
  { name: "hoiho.co.nz", holder: "Hoiho Coastal Trust" },
  { name: "pukeko.nz", holder: "Pūkeko Wetland Walks" },
  { name: "xn--kkp-1oab17b.org.nz", holder: "Kākāpō Night Society" },
  { name: "ruru.net.nz", holder: "Ruru Night Couriers Ltd" },
  { name: "weka.geek.nz", holder: "Weka Workshop" },
  { name: "tieke-tours.example", holder: "Tieke Tours Ltd" },
];
