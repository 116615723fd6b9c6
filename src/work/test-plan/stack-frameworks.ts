/** What the presence of a framework says about a repository. A `site` is a static site generator. */
export type Role = "client" | "server" | "both" | "site" | "mobile" | "infra" | "data";

/** By role, then by the name that people know: the dependencies that identify a framework. */
type Frameworks = Partial<Record<Role, Record<string, string>>>;

export interface Ecosystem {
  language: string;
  manifest: RegExp;
  /** Dependencies are in lower case, separated by spaces. */
  frameworks: Frameworks;
}

export const ECOSYSTEMS: Ecosystem[] = [
  {
    language: "JavaScript",
    manifest: /^package\.json$/,
    frameworks: {
      both: {
        "Next.js": "next",
        Nuxt: "nuxt",
        SvelteKit: "@sveltejs/kit",
        Remix: "@remix-run/react @react-router/node",
      },
      client: {
        React: "react",
        Vue: "vue",
        Angular: "@angular/core",
        Svelte: "svelte",
        Solid: "solid-js",
        Preact: "preact",
        Ember: "ember-source",
      },
      server: {
        Express: "express",
        Fastify: "fastify",
        NestJS: "@nestjs/core",
        Koa: "koa",
        Hono: "hono",
        hapi: "@hapi/hapi",
        Apollo: "@apollo/server",
      },
      site: {
        Astro: "astro",
        Gatsby: "gatsby",
        Eleventy: "@11ty/eleventy",
        Docusaurus: "@docusaurus/core",
        VitePress: "vitepress",
        Hexo: "hexo",
      },
      mobile: { "React Native": "react-native expo", Capacitor: "@capacitor/core" },
      infra: { "AWS CDK": "aws-cdk-lib", Pulumi: "@pulumi/pulumi" },
    },
  },
  {
    language: "Python",
    manifest: /^(?:pyproject\.toml|requirements\.txt|Pipfile|setup\.py|setup\.cfg)$/,
    frameworks: {
      server: { Django: "django djangorestframework", Flask: "flask", FastAPI: "fastapi" },
      site: { Pelican: "pelican", MkDocs: "mkdocs mkdocs-material" },
      data: {
        pandas: "pandas",
        Polars: "polars",
        Spark: "pyspark",
        Airflow: "apache-airflow",
        dbt: "dbt-core",
        PyTorch: "torch",
        "scikit-learn": "scikit-learn",
      },
    },
  },
  {
    language: "Go",
    manifest: /^go\.mod$/,
    frameworks: { server: { Gin: "gin-gonic", Echo: "labstack", Fiber: "gofiber", chi: "go-chi" } },
  },
  {
    language: "Rust",
    manifest: /^Cargo\.toml$/,
    frameworks: {
      server: { Axum: "axum", Actix: "actix-web", Rocket: "rocket" },
      client: { Yew: "yew" },
      both: { Leptos: "leptos" },
    },
  },
  {
    language: "Java",
    manifest: /^(?:pom\.xml|build\.gradle(?:\.kts)?)$/,
    frameworks: {
      server: { "Spring Boot": "org.springframework.boot", Quarkus: "io.quarkus", Ktor: "io.ktor" },
      both: { Vaadin: "com.vaadin" },
      mobile: { Android: "com.android.application libs.plugins.android.application" },
    },
  },
  {
    language: "Ruby",
    manifest: /^Gemfile$/,
    frameworks: {
      server: { Rails: "rails", Sinatra: "sinatra" },
      client: { Hotwire: "turbo-rails" },
      site: { Jekyll: "jekyll github-pages", Middleman: "middleman" },
    },
  },
  {
    language: ".NET",
    manifest: /\.(?:cs|fs|vb)proj$/,
    frameworks: {
      server: { "ASP.NET Core": "microsoft.net.sdk.web" },
      client: { Blazor: "microsoft.net.sdk.blazorwebassembly" },
      mobile: { MAUI: "usemaui" },
    },
  },
  {
    language: "PHP",
    manifest: /^composer\.json$/,
    frameworks: {
      server: { Laravel: "laravel/framework", Symfony: "symfony/framework-bundle", Slim: "slim/slim" },
      client: { Livewire: "livewire/livewire" },
      site: { Jigsaw: "tightenco/jigsaw" },
    },
  },
];

/** Files whose name alone identifies a tool. */
export const MARKERS: [file: RegExp, name: string, role: Role][] = [
  [/^hugo\.(?:toml|ya?ml|json)$/, "Hugo", "site"],
  [/^_config\.yml$/, "Jekyll", "site"],
  [/^mkdocs\.ya?ml$/, "MkDocs", "site"],
  [/^book\.toml$/, "mdBook", "site"],
  [/^pubspec\.yaml$/, "Flutter", "mobile"],
  [/\.xcodeproj$/, "Xcode", "mobile"],
  [/\.tf$/, "Terraform", "infra"],
  [/^Chart\.yaml$/, "Helm", "infra"],
  [/^kustomization\.ya?ml$/, "Kustomize", "infra"],
  [/^dbt_project\.yml$/, "dbt", "data"],
];
