import { groupBy } from "../../base/lib/collections.js";
import { importsOf, type SourceFile } from "./imports.js";

/** Something outside the process that the code talks to. */
export interface Service {
  name: string;
  /** What a test should use in its place. */
  advice: string;
  files: string[];
}

const FAKE = "fake it at your own wrapper";
const CONTAINER = "fake it in unit tests, and run a real one in a container for integration tests";

/** By a whole part of an import's name, in lower case. */
const SERVICES: [name: string, imports: string, advice: string][] = [
  ["Stripe", "stripe|stripe-go", FAKE],
  ["PayPal", "paypal|paypalrestsdk|braintree", FAKE],
  ["Twilio", "twilio|twilio-go", FAKE],
  [
    "Email",
    "nodemailer|sendgrid|mailgun|postmark|resend|smtplib|net/smtp|jakarta\\.mail|javax\\.mail|lettre|mailkit",
    FAKE,
  ],
  ["Slack", "slack|slack_sdk|slack-go", FAKE],
  ["GitHub", "octokit|go-github", FAKE],
  ["OpenAI", "openai", FAKE],
  ["Anthropic", "anthropic|anthropic-ai", FAKE],
  ["AWS", "aws-sdk[\\w-]*|aws_sdk\\w*|boto3|awssdk|amazonaws", FAKE],
  ["Google Cloud", "google-cloud|google\\.cloud|cloud\\.google|googleapis", FAKE],
  ["Azure", "azure", FAKE],
  ["Firebase", "firebase|firebase-admin|firebase_admin", FAKE],
  ["Supabase", "supabase", FAKE],
  ["Auth0", "auth0", FAKE],
  ["PostgreSQL", "pg|postgres|psycopg2?|asyncpg|pgx|lib/pq|npgsql|tokio_postgres", CONTAINER],
  ["MySQL", "mysql2?|pymysql", CONTAINER],
  ["MongoDB", "mongodb|mongoose|pymongo|mongo-driver", CONTAINER],
  [
    "SQL database",
    "prisma|knex|typeorm|sequelize|drizzle-orm|sqlalchemy|gorm|sqlx|java\\.sql|database/sql|entityframeworkcore",
    CONTAINER,
  ],
  ["Redis", "redis|ioredis|bullmq|jedis", CONTAINER],
  ["Kafka", "kafka|kafkajs|confluent_kafka|sarama", CONTAINER],
  ["RabbitMQ", "amqplib|pika|rabbitmq", CONTAINER],
  ["Elasticsearch", "elasticsearch|opensearch", CONTAINER],
];

const PATTERNS = SERVICES.map(([name, imports, advice]) => ({
  name,
  advice,
  pattern: new RegExp(`(?:^@?|[/.\\\\])(?:${imports})(?:$|[/.:\\\\])`),
}));

const HTTP_LIBRARY =
  /^(?:axios|got|ky|node-fetch|undici|requests|httpx|aiohttp|urllib\.request|reqwest|okhttp3|faraday|guzzlehttp)(?:$|[/.:\\])/;
const HTTP_CALL = /(?<![\w.])fetch\(|\bhttp\.(?:Get|Post|NewRequest)|\b(?:HttpClient|RestTemplate|Net::HTTP)\b/;
const HTTP_ADVICE = "answer it from a local fake server, with errors and timeouts too";

export function servicesUsedBy(file: SourceFile): { name: string; advice: string }[] {
  // A relative import, or one behind an alias, is the project's own.
  const imports = importsOf(file)
    .filter((name) => !/^(?:\.|[@~]\/)/.test(name))
    .map((name) => name.toLowerCase());
  const known = PATTERNS.filter(({ pattern }) => imports.some((name) => pattern.test(name)));
  if (!imports.some((name) => HTTP_LIBRARY.test(name)) && !HTTP_CALL.test(file.text)) return known;
  const hosts = [...file.text.matchAll(/["'`]https:\/\/([a-z\d-]+(?:\.[a-z\d-]+)+)/g)].map(([, host = ""]) => host);
  return [
    ...known,
    ...[...new Set(hosts.length > 0 ? hosts : ["HTTP"])].map((name) => ({ name, advice: HTTP_ADVICE })),
  ];
}

/** The most widely used first. */
export function findServices(sources: SourceFile[]): Service[] {
  const uses = sources.flatMap((file) => servicesUsedBy(file).map((service) => ({ ...service, path: file.path })));
  return [...groupBy(uses, ({ name }) => name)]
    .map(([name, each]) => ({ name, advice: each[0]?.advice ?? "", files: each.map(({ path }) => path) }))
    .sort((a, b) => b.files.length - a.files.length);
}
