"""Adding up sectors and regions, of single tables and of joint models."""
