describe nebula
