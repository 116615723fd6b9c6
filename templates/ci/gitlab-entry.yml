{{include}}
