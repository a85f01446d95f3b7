<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xmlns:at="http://purl.org/atompub/tombstones/1.0" xml:lang="{{ lang }}">
  <id>{{ iris.base }}changes</id>
  <title>{{ site.title or _("Bibliography") }}: {{ _("Changes") }}</title>
  <author><name>{{ site.publisher or site.title or _("Bibliography") }}</name></author>
  <updated>{{ updated.isoformat() }}</updated>
  <link rel="self" href="{{ url_for('dataset.changes', page=page.number) }}"/>
  {% if page.number > 1 %}<link rel="previous" href="{{ url_for('dataset.changes', page=page.number - 1) }}"/>{% endif %}
  {% if page.number < page.pages %}<link rel="next" href="{{ url_for('dataset.changes', page=page.number + 1) }}"/>{% endif %}
  {% for change in page.items if change.action == "deleted" %}
  <at:deleted-entry ref="{{ iris.record(change.id, change.kind) }}" when="{{ change.when.isoformat() }}"/>
  {% endfor %}
  {% for change in page.items %}
  <entry>
    {# A deletion is an entry too, for readers that know no tombstones. #}
    <id>{{ iris.record(change.id, change.kind) }}{{ "#deleted" if change.action == "deleted" }}</id>
    <title>{{ _("Deleted") ~ ": " ~ change.id if change.action == "deleted" else change.title or change.id }}</title>
    <updated>{{ change.when.isoformat() }}</updated>
    <category term="{{ change.action }}"/>
    <link href="{{ iris.record(change.id, change.kind) }}"/>
  </entry>
  {% endfor %}
</feed>
