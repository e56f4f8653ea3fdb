"""`analyze`: multipliers and value added in exports, of single tables and of joint models."""
