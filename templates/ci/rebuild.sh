report=$("$sw" sync --json) || { printf '%s\n' "$report"; exit 1; }
# Stage what sync wrote and nothing else.
printf '%s' "$report" |
  node -e 'for (const path of JSON.parse(fs.readFileSync(0)).changed) process.stdout.write(path + "\0")' |
  xargs -0 -r git --literal-pathspecs ls-files -z --modified --others --exclude-standard -- |
  git update-index -z --add --remove --stdin
