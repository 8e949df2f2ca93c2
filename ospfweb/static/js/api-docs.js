// Swagger UI, from our own origin and with its online validator off.
const domNode = document.getElementById("api-docs");
SwaggerUIBundle({ domNode, url: domNode.dataset.schema, validatorUrl: null, deepLinking: true, defaultModelsExpandDepth: 0 });
