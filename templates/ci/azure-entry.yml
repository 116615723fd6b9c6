trigger:
  branches:
    include: [{{branch}}]

# In Azure Repos, pull requests run this through a build validation policy on the branch.
pr:
  branches:
    include: ["*"]

{{include}}
