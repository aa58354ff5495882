#include "analysis/atoms.h"

#include "support/random.h"

enum { LONGEST_WORDWISE_COPY = 32 };

/* A place that some access names, with the atoms that make it up. */
typedef struct {
    Place place;
    size_t division;
    IndexList atoms;
} Footprint;

typedef struct {
    Arena *arena, scratch;
    Atoms atoms;
    Map division_of_object, footprint_of_hash;
    VEC(Footprint) footprints;
    /* While dividing: for each class of bytes, the footprint that last split it, and the class it split off.
     */
    IndexList split_by, split_into;
} Divider;

static size_t new_class(Divider *divider)
{
    VEC_PUSH(&divider->scratch, &divider->split_by, NO_INDEX);
    VEC_PUSH(&divider->scratch, &divider->split_into, NO_INDEX);
    return divider->split_by.count - 1;
}

static size_t division_of(Divider *divider, Object *object)
{
    size_t index = map_get(&divider->division_of_object, map_key(object));
    if (index != NO_INDEX)
        return index;
    Division division = {.object = object,
                         .atom_of_byte = ARENA_ARRAY(divider->arena, size_t, (size_t)object->size)};
    size_t whole = new_class(divider);
    for (int64_t byte = 0; byte < object->size; byte++)
        division.atom_of_byte[byte] = whole;
    map_put(&divider->scratch, &divider->division_of_object, map_key(object), divider->atoms.divisions.count);
    VEC_PUSH(divider->arena, &divider->atoms.divisions, division);
    return divider->atoms.divisions.count - 1;
}

static void split(Divider *divider, size_t footprint)
{
    Place place = divider->footprints.items[footprint].place;
    size_t *class_of =
        divider->atoms.divisions.items[divider->footprints.items[footprint].division].atom_of_byte;
    for (int64_t i = 0; i < place_run_count(place); i++) {
        for (ByteRun run = place_run(place, i); run.start < run.end; run.start++) {
            size_t old = class_of[run.start];
            if (divider->split_by.items[old] != footprint) {
                size_t fresh = new_class(divider);
                divider->split_by.items[old] = footprint;
                divider->split_into.items[old] = fresh;
            }
            class_of[run.start] = divider->split_into.items[old];
        }
    }
}

static size_t footprint_of(Divider *divider, Place place)
{
    const int64_t parts[] = {(int64_t)place.object->id, place.starts.low, place.starts.high,
                             place.starts.stride, place.length};
    uint64_t key = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        key = random_mix(key + (uint64_t)parts[i] + 1);
    for (key |= 1;; key += 2) {
        size_t index = map_get(&divider->footprint_of_hash, key);
        if (index == NO_INDEX)
            break;
        Place known = divider->footprints.items[index].place;
        if (known.object == place.object && known.length == place.length &&
            span_equal(known.starts, place.starts))
            return index;
    }
    size_t index = divider->footprints.count, division = division_of(divider, place.object);
    map_put(&divider->scratch, &divider->footprint_of_hash, key, index);
    VEC_PUSH(&divider->scratch, &divider->footprints, (Footprint){.place = place, .division = division});
    split(divider, index);
    return index;
}

/* The classes that still have bytes become the atoms. */
static void number_atoms(Divider *divider)
{
    Atoms *atoms = &divider->atoms;
    size_t *atom_plus_one = ARENA_ARRAY(&divider->scratch, size_t, divider->split_by.count);
    atoms->division_of_atom = ARENA_ARRAY(divider->arena, size_t, divider->split_by.count);
    VEC_EACH (division, &atoms->divisions) {
        division->first_atom = atoms->count;
        for (size_t *byte = division->atom_of_byte; byte < division->atom_of_byte + division->object->size;
             byte++) {
            if (!atom_plus_one[*byte]) {
                atoms->division_of_atom[atoms->count] = (size_t)(division - atoms->divisions.items);
                atom_plus_one[*byte] = ++atoms->count;
            }
            *byte = atom_plus_one[*byte] - 1;
        }
        division->atom_end = atoms->count;
    }
}

static void list_atoms(Divider *divider)
{
    const Footprint **listed_by = ARENA_ARRAY(&divider->scratch, const Footprint *, divider->atoms.count);
    VEC_EACH (footprint, &divider->footprints) {
        const size_t *atom_of = divider->atoms.divisions.items[footprint->division].atom_of_byte;
        for (int64_t i = 0; i < place_run_count(footprint->place); i++) {
            for (ByteRun run = place_run(footprint->place, i); run.start < run.end; run.start++) {
                if (listed_by[atom_of[run.start]] != footprint)
                    VEC_PUSH(divider->arena, &footprint->atoms, atom_of[run.start]);
                listed_by[atom_of[run.start]] = footprint;
            }
        }
    }
}

static void give_atoms(Divider *divider, Access *access)
{
    access->atoms = (IndexList){0};
    VEC_EACH (place, &access->places) {
        if (place->object->kind == OBJECT_CONSTANT)
            continue;
        size_t footprint = footprint_of(divider, *place);
        IndexList atoms = divider->footprints.items[footprint].atoms;
        if (access->places.count == 1)
            access->atoms = atoms;
        else
            VEC_EACH (atom, &atoms)
                VEC_PUSH(divider->arena, &access->atoms, *atom);
    }
}

/* A structure that is only passed on has no accesses that tell its fields apart. */
static void split_into_words(Divider *divider, Place copy)
{
    if (copy.object->kind != OBJECT_STACK || copy.length > LONGEST_WORDWISE_COPY)
        return;
    for (int64_t done = WORD_BYTES; done < copy.length; done += WORD_BYTES)
        footprint_of(divider, (Place){copy.object, copy.starts, done, false});
}

Atoms atoms_divide(Arena *arena, Flow *flow)
{
    Divider divider = {.arena = arena};
    VEC_EACH (access, &flow->accesses)
        VEC_EACH (place, &access->places)
            if (place->object->kind != OBJECT_CONSTANT)
                footprint_of(&divider, *place);
    VEC_EACH (access, &flow->accesses)
        if (access->is_copied)
            split_into_words(&divider, access[1].places.items[0]);
    number_atoms(&divider);
    list_atoms(&divider);
    VEC_EACH (access, &flow->accesses)
        give_atoms(&divider, access);
    arena_free(&divider.scratch);
    return divider.atoms;
}

void atoms_add(BitSet set, const Access *access)
{
    VEC_EACH (atom, &access->atoms)
        bitset_add(set, *atom);
}
