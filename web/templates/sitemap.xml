<?xml version="1.0" encoding="utf-8"?>
{% if entries is defined %}
<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for path, modified in entries %}
<url><loc>{{ base }}{{ path }}.html</loc>{% if modified %}<lastmod>{{ modified.date() }}</lastmod>{% endif %}</url>
{% endfor %}
</urlset>
{% else %}
<sitemapindex xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">
{% for page in range(1, pages + 1) %}<sitemap><loc>{{ base }}sitemap-{{ page }}.xml</loc></sitemap>{% endfor %}
</sitemapindex>
{% endif %}
