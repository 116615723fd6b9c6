trigger:
  # One run at a time, since each starts where the last one passed.
  batch: true
  branches:
    include: [{{branch}}]

# In Azure Repos, pull requests run this through a build validation policy on the branch.
pr:
  branches:
    include: ["*"]

{{include}}
