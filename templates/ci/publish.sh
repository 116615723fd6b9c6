{{rebuild}}
{{push}}
